//! The lowest services: a process of one's own, children, signals, messages and output.
//!
//! They need each other. A message needs a process, and a process that cannot be made needs a message.

pub mod deferral;
pub mod fork;
mod init;
mod job_control;
mod output;
mod report;
mod signals;
mod wait;
pub mod wording;
