"""The page of the advice, a module a part."""
