//! Tests that cover several platforms.

pub mod formats;
mod return_zip;
