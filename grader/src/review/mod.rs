//! The local page for marking by hand.
