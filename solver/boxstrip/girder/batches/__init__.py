"""Many girders solved at once, by compiled routes that make no Python object for any one of them."""
