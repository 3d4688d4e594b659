"""The one door from an action to the rules and the record, and the views of what it holds."""
