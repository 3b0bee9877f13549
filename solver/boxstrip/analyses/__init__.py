"""What is asked of a section rather than of one loading: constants, buckling and distortion."""
