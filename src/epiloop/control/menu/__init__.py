"""Choosing measures from the user's menu, to deliver the change that the advice asks for."""
