"""What actions share to take code apart and to write it anew."""
