"""From bytes to data: archives, DWD's file names and server, composites, and KOSTRA's tables."""
