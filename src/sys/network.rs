//! The sockets that redirections name as `/dev/tcp/HOST/PORT` and `/dev/udp/HOST/PORT`.

use super::signal::{self, Held, Signal, Signals};
use super::{Errno, Fd, Plain, Result, check, exit, system, terminated};
use crate::memory::vector::Bytes;
use crate::text::split_once;
use core::ffi::c_int;

const TCP: &[u8] = b"/dev/tcp/";
const UDP: &[u8] = b"/dev/udp/";

/// The two parts after `TCP` or `UDP`, which are of one length.
fn host_and_service(path: &[u8]) -> (&[u8], Option<&[u8]>) {
    split_once(&path[TCP.len()..], b'/')
}

pub fn names_socket(path: &[u8]) -> bool {
    (path.starts_with(TCP) || path.starts_with(UDP)) && host_and_service(path).1.is_some()
}

/// The room for each address in a list of them. The kernel ignores what an IPv4 address leaves over.
const ADDRESS: usize = size_of::<libc::sockaddr_in6>();

fn socket_type(path: &[u8]) -> c_int {
    if path.starts_with(TCP) { libc::SOCK_STREAM } else { libc::SOCK_DGRAM }
}

/// The host's addresses. The C library carries on waiting for them after a signal.
fn look_up(path: &[u8]) -> Result<Bytes> {
    let (host, service) = host_and_service(path);
    let (host, service) = (terminated(host), terminated(service.unwrap_or_default()));
    let mut addresses = Bytes::new();
    // SAFETY: zero is a valid `addrinfo`, both names are C strings, and the list is used only until it is freed.
    unsafe {
        let (mut hints, mut list) = (core::mem::zeroed::<libc::addrinfo>(), core::ptr::null_mut());
        hints.ai_socktype = socket_type(path);
        match libc::getaddrinfo(host.as_ptr().cast(), service.as_ptr().cast(), &hints, &mut list) {
            0 => {}
            libc::EAI_AGAIN => return Err(Errno::NO_ANSWER),
            libc::EAI_SERVICE => return Err(Errno::NO_SERVICE),
            _ => return Err(Errno::NO_HOST),
        }
        let mut next = list;
        while let Some(entry) = next.as_ref() {
            let end = addresses.len() + ADDRESS;
            addresses.append(core::slice::from_raw_parts(
                entry.ai_addr.cast(),
                ADDRESS.min(entry.ai_addrlen as usize),
            ));
            addresses.fill_to(end, 0);
            next = entry.ai_next;
        }
        libc::freeaddrinfo(list);
    }
    Ok(addresses)
}

impl Plain {
    /// Tries each address of the host in turn. A caught signal cuts it short.
    pub fn connect(self, path: &[u8]) -> Result<Fd> {
        let earlier = signal::pending().with(Signal::CHILD);
        let addresses =
            if signal::has_handlers() { self.look_up_in_child(path, earlier) } else { look_up(path) }?;
        let mut result = Err(Errno::NO_HOST);
        for address in addresses.as_chunks::<ADDRESS>().0 {
            if has_signal_come(earlier) {
                return Err(Errno::INTERRUPTED);
            }
            let family = libc::sa_family_t::from_ne_bytes([address[0], address[1]]);
            // SAFETY: `socket` takes any integers, and the pointer and length describe `address`.
            result = check(unsafe { libc::socket(family.into(), socket_type(path) | libc::SOCK_CLOEXEC, 0) })
                .and_then(|socket| {
                    let connected = check(unsafe {
                        libc::connect(socket, address.as_ptr().cast(), ADDRESS as libc::socklen_t)
                    });
                    connected.map(|_| Fd(socket)).inspect_err(|_| self.close(Fd(socket)))
                });
            if matches!(result, Ok(_) | Err(Errno::INTERRUPTED)) {
                break;
            }
        }
        result
    }

    /// A child can be given up on. It writes the addresses to a pipe, and its status is the error.
    fn look_up_in_child(self, path: &[u8], earlier: Signals) -> Result<Bytes> {
        /// With no signal for its end, neither a trap nor a wait for any child learns of it.
        const UNANNOUNCED: c_int = 0;
        let (pipe, held) = (self.pipe()?, Held::new(self));
        // SAFETY: with one thread, the C library has no state to mend in the child.
        let child = unsafe { system!(SYS_clone, UNANNOUNCED) };
        if child == Ok(0) {
            // SAFETY: the call takes only integers.
            _ = unsafe { system!(SYS_prctl, libc::PR_SET_PDEATHSIG, libc::SIGKILL) };
            let written = look_up(path).and_then(|addresses| self.write_all(pipe.writer, &addresses));
            exit(written.map_or_else(|error| error.number() as u8, |()| 0));
        }
        self.close(pipe.writer);
        let result = child.and_then(|child| {
            while !has_signal_come(earlier)
                && held.pause_for_input(self, pipe.reader) == Err(Errno::INTERRUPTED)
            {}
            if has_signal_come(earlier) {
                // SAFETY: the call takes only integers.
                _ = unsafe { system!(SYS_kill, child, libc::SIGKILL) };
            }
            let (mut addresses, mut status) = (Bytes::new(), 0 as c_int);
            _ = self.read_to_end(pipe.reader, &mut addresses);
            // SAFETY: `status` is live.
            unsafe { system!(SYS_wait4, child, &raw mut status, libc::__WALL) }?;
            match libc::WEXITSTATUS(status) {
                _ if has_signal_come(earlier) => Err(Errno::INTERRUPTED),
                0 => Ok(addresses),
                number => Err(Errno::new(number)),
            }
        });
        self.close(pipe.reader);
        result
    }
}

fn has_signal_come(earlier: Signals) -> bool {
    !signal::pending().except(earlier).is_empty()
}

/// The errors that only a socket gives.
pub fn describe(error: Errno) -> Option<&'static str> {
    Some(match error.number() {
        libc::ECONNREFUSED => "Connection refused",
        libc::ECONNRESET => "Connection reset by peer",
        libc::ETIMEDOUT => "Connection timed out",
        libc::ENETUNREACH => "Network is unreachable",
        libc::EHOSTUNREACH => "No route to host",
        libc::EADDRNOTAVAIL => "Cannot assign requested address",
        libc::EAFNOSUPPORT => "Address family not supported by protocol",
        libc::EMSGSIZE => "Message too long",
        _ if error == Errno::NO_ANSWER => "Temporary failure in name resolution",
        _ if error == Errno::NO_SERVICE => "Servname not supported for ai_socktype",
        _ if error == Errno::NO_HOST => "Name or service not known",
        _ => return None,
    })
}
