"""What any part needs: errors, translation, progress, files and temporary space."""
