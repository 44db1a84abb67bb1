//! Command substitution and process substitution.

use super::deferred::Role;
use super::subshell::Wiring;
use crate::cond::Links;
use crate::memory::vector::Bytes;
use crate::shell::descriptors::Purpose;
use crate::shell::jobs::{Job, Placement};
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{Command, Direction};
use crate::sys::descriptor::Pipe;
use crate::sys::{Errno, file};
use crate::text::number::push_decimal;
use crate::text::remove_nul;

impl Shell {
    /// Leaves the output at the end of `out`, and returns where it starts.
    #[inline(never)]
    pub(in crate::shell) fn substitute_command(&mut self, command: &Command) -> Flow<usize> {
        self.leave_stage()?;
        let (start, mut job) = (self.out.len(), Job::default());
        if let Some(reader) = self.run_deferred(command, &mut job, Role::Substitution, Wiring::NONE)? {
            loop {
                let block = (self.out.len() - start).clamp(1 << 10, 1 << 16);
                match reader.read(&mut self.out, block) {
                    Ok(1..) => {}
                    Err(Errno::INTERRUPTED) => self.forward_signals(&job),
                    _ => break,
                }
            }
            reader.close();
        }
        self.substitution_status =
            self.wait_for_helper(&mut job).inspect_err(|_| self.out.truncate(start))?;
        remove_nul(&mut self.out, start);
        while self.out.len() > start && self.out.strip(b'\n') {}
        Ok(start)
    }

    /// Starts the command, and returns a path to its pipe that is good until the present command ends.
    #[inline(never)]
    pub(in crate::shell) fn substitute_process(
        &mut self,
        direction: Direction,
        command: &Command,
    ) -> Flow<Bytes> {
        self.need_process()?;
        let folders: [&[u8]; 2] = [b"/dev/fd/", b"/proc/self/fd/"];
        let Some(folder) = folders.into_iter().find(|folder| file::kind(folder, Links::Follow).is_ok())
        else {
            return Err(self.fail_with("process substitution needs /dev/fd or /proc"));
        };
        let Pipe { reader, writer } = self.pipe()?;
        let (wiring, ours, theirs) = match direction {
            Direction::FromCommand => {
                (Wiring { input: None, output: Some(writer), other: Some(reader) }, reader, writer)
            }
            Direction::ToCommand => {
                (Wiring { input: Some(reader), output: None, other: Some(writer) }, writer, reader)
            }
        };
        self.watch_children();
        let started = self.start(command, &mut Job::default(), Placement::WithShell, wiring);
        theirs.close();
        let ours = ours.move_aside().map_err(|error| self.fail_errno(b"pipe", error))?;
        self.descriptors.hold(Some(ours), Purpose::Inherited);
        started?;
        _ = ours.copy_to(ours);
        let mut path = Bytes::of(folder);
        push_decimal(&mut path, ours.0.into());
        Ok(path)
    }
}
