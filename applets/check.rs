//! `brackish --check`.
