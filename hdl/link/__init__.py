"""The stages of a link, each a component with an `i` and an `o` stream."""
