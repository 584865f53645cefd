//! Canvas: its download, its gradebook, and the feedback that it takes back.

mod column;
pub mod download;
pub mod feedback;
pub mod gradebook;
