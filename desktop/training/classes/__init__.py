"""An instructor and several trainees, each at a desk of their own."""
