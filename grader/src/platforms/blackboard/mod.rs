//! Blackboard: its download.

pub mod download;
