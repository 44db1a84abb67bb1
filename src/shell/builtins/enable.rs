//! `enable`.

use crate::profile::UNSUPPORTED;
use crate::shell::builtin::Operands;
use crate::shell::{Flow, Shell, Status};

pub fn unsupported(shell: &mut Shell, _: Operands) -> Flow<Status> {
    shell.say(UNSUPPORTED.as_bytes());
    Ok(Status::ERROR)
}
