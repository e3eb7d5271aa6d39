"""Map layers: how they are made, styled, played through time and kept in projects."""
