//! Tests that cover several platforms.

pub mod formats;
