"""When the desk is wrong: breaches, doubts, taking stock, and taking an entry back."""
