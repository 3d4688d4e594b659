"""The procedures for when the desk is wrong: putting an entry right, breaches, and taking stock."""
