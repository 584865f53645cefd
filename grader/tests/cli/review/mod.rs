//! The page for marking by hand.
