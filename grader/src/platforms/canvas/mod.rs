//! Canvas: its download and its gradebook.

pub mod download;
pub mod gradebook;
