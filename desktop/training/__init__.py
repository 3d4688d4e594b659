"""The training room: mimic board, exercises, instructor's console and debrief."""
