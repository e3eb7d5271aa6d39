"""One function for each question, which returns a finished result."""
