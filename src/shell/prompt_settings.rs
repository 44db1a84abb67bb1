//! What `complete` and `bind` have been told.

#[derive(Default)]
pub struct PromptSettings {}
