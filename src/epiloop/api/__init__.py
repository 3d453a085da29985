"""One public function a command, joining the computation to its presentation."""
