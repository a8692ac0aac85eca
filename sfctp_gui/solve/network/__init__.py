"""The model that every engine sees: nodes, a sparse list of arcs with their pieces, and rows."""
