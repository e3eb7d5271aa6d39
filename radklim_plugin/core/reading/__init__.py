"""From paths to judged steps: one pass over all of them, or any one step on demand."""
