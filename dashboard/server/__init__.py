"""How the server is started, and whom it admits."""
