"""What the Learn page teaches."""
