//! Tests of the `huffman` command, run as a user would run it.

mod corpus;
mod folder;
mod messages;
mod outputs;
mod reports;
mod round_trips;
