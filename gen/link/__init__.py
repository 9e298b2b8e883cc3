"""A link: a block code with the stages that carry it through a stream."""
