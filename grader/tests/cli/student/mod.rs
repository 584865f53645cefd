//! What a student runs in their handout.
