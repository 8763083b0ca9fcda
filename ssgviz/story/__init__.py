"""What a story, a frame and a formula are, and the frames and words that all narrators share."""
