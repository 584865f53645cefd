//! The server behind the page for marking by hand. .ci/reports tests the page itself.

mod client;
mod guards;
mod marking;
mod without_names;
