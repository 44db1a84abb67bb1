//! The files that a shell reads as it starts, and a login shell as it ends.

use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::Variables;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::sys::resource::{Column, look_up_user};
use crate::sys::{OwnProcess, file};
use crate::text::join_path;
use crate::text::number::Digits;

/// A missing file is no error, and a faulty one does not keep the user from the prompt.
pub fn read_start_up_file(shell: &mut Shell, process: OwnProcess, path: &[u8]) -> Flow {
    let (mark, scopes) = (shell.descriptors.mark(), shell.variables.scopes());
    let result =
        shell.open_script(process, path).map_or(Ok(Status::SUCCESS), |script| shell.run_file(path, script));
    shell.restore_descriptors(mark);
    match result {
        Err(_) if shell.context.cause == Cause::Error && shell.follows(Rule::ErrorsEndOnlyTheCommand) => {
            Ok(())
        }
        Err(unwind) if shell.context.cause == Cause::Exit || !shell.is_on(Opt::INTERACTIVE) => Err(unwind),
        _ => {
            shell.variables.end_scopes(scopes);
            Ok(())
        }
    }
}

pub fn in_home(variables: &Variables, process: OwnProcess, name: &[u8]) -> Bytes {
    let listed = || {
        look_up_user(
            process,
            Column::Id,
            Digits::default().format(file::real_identity().user.into()),
            Column::Home,
        )
    };
    let home = variables.value_of(b"HOME").map(Bytes::of).or_else(listed);
    join_path(home.as_deref().unwrap_or(b"/"), name)
}

/// A login shell reads these as it ends by `exit`, or at the end of its prompt's input.
pub fn log_out(shell: &mut Shell) {
    let (Some(process), false) = (OwnProcess::get(), shell.identity.is_subshell) else { return };
    shell.context.options[Opt::LOGIN_SHELL] = false;
    let (status, own_file) = (shell.context.status, in_home(&shell.variables, process, b".bash_logout"));
    if read_start_up_file(shell, process, &own_file)
        .and_then(|()| read_start_up_file(shell, process, b"/etc/bash.bash_logout"))
        .is_ok()
    {
        shell.context.status = status;
    }
}
