"""Users' own tables of gauge readings: what they say of themselves, and reading them as described."""
