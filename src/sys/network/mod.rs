//! The sockets that redirections name as `/dev/tcp/HOST/PORT` and `/dev/udp/HOST/PORT`.

mod dns;
mod message;
mod names;

use super::process::Pid;
use super::signal::{self, Held, Signal, Signals};
use super::spawn::{NO_SIGNAL, bury, run_in_child};
use super::{Errno, Fd, OwnProcess, Result, exit, terminated};
use crate::memory::vector::Bytes;
use crate::text::split_once;
use core::ffi::c_int;
use core::net::{SocketAddrV4, SocketAddrV6};
use nix::sys::prctl::set_pdeathsig;
use nix::sys::signal::Signal::SIGKILL;
use nix::sys::socket::{
    AddressFamily, SockFlag, SockType, SockaddrIn, SockaddrIn6, SockaddrLike, connect, socket,
};
use std::os::fd::{AsRawFd, IntoRawFd};

const TCP: &[u8] = b"/dev/tcp/";
const UDP: &[u8] = b"/dev/udp/";

/// The two parts after `TCP` or `UDP`, which are of one length.
fn host_and_service(path: &[u8]) -> (&[u8], Option<&[u8]>) {
    split_once(&path[TCP.len()..], b'/')
}

pub fn names_socket(path: &[u8]) -> bool {
    (path.starts_with(TCP) || path.starts_with(UDP)) && host_and_service(path).1.is_some()
}

/// The room for each address in a list of them, where it lies as the kernel has it.
const ADDRESS: usize = size_of::<libc::sockaddr_in6>();

fn socket_type(path: &[u8]) -> SockType {
    if path.starts_with(TCP) { SockType::Stream } else { SockType::Datagram }
}

fn connect_to(address: [u8; ADDRESS], kind: SockType, flags: SockFlag) -> nix::Result<Fd> {
    let open = |family, peer: &dyn SockaddrLike| {
        let socket = socket(family, kind, flags | SockFlag::SOCK_CLOEXEC, None)?;
        match connect(socket.as_raw_fd(), peer) {
            Ok(()) | Err(nix::Error::EINPROGRESS) => Ok(Fd(socket.into_raw_fd())),
            Err(error) => Err(error),
        }
    };
    // The last four bytes are the scope of an IPv6 address, and the four after the port are all of an IPv4 one.
    let [family_0, family_1, port_0, port_1, a, b, c, d, host @ .., s0, s1, s2, s3] = address;
    let port = u16::from_be_bytes([port_0, port_1]);
    if c_int::from(u16::from_ne_bytes([family_0, family_1])) == libc::AF_INET {
        return open(AddressFamily::Inet, &SockaddrIn::from(SocketAddrV4::new([a, b, c, d].into(), port)));
    }
    let scope = u32::from_ne_bytes([s0, s1, s2, s3]);
    open(AddressFamily::Inet6, &SockaddrIn6::from(SocketAddrV6::new(host.into(), port, 0, scope)))
}

/// The host's addresses. The wait for them goes on after a signal.
fn look_up(process: OwnProcess, path: &[u8]) -> Result<Bytes> {
    // A shared C library costs nothing, and glibc may have further sources of names.
    const HAS_OWN_RESOLVER: bool = cfg!(all(target_env = "musl", target_feature = "crt-static"));
    if HAS_OWN_RESOLVER { names::look_up(process, path) } else { ask_c_library(path) }
}

fn ask_c_library(path: &[u8]) -> Result<Bytes> {
    let (host, service) = host_and_service(path);
    let (host, service) = (terminated(host), terminated(service.unwrap_or_default()));
    let mut addresses = Bytes::new();
    // SAFETY: zero is a valid `addrinfo`, both names are C strings, and the list is used only until it is freed.
    unsafe {
        let (mut hints, mut list) = (core::mem::zeroed::<libc::addrinfo>(), core::ptr::null_mut());
        hints.ai_socktype = socket_type(path) as c_int;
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

impl OwnProcess {
    /// Tries each address of the host in turn. A caught signal cuts it short.
    pub fn connect(self, path: &[u8]) -> Result<Fd> {
        let earlier = signal::pending().with(Signal::CHILD);
        let addresses =
            if signal::has_handlers() { self.look_up_in_child(path, earlier) } else { look_up(self, path) }?;
        let mut result = Err(Errno::NO_HOST);
        for address in addresses.as_chunks::<ADDRESS>().0 {
            if has_signal_come(earlier) {
                return Err(Errno::INTERRUPTED);
            }
            result = connect_to(*address, socket_type(path), SockFlag::empty()).map_err(Errno::from);
            if matches!(result, Ok(_) | Err(Errno::INTERRUPTED)) {
                break;
            }
        }
        result
    }

    /// A child can be given up on. It writes the addresses to a pipe, and its status is the error.
    fn look_up_in_child(self, path: &[u8], earlier: Signals) -> Result<Bytes> {
        let (pipe, held) = (self.pipe()?, Held::new(self));
        let mut answer = || {
            _ = set_pdeathsig(SIGKILL);
            let written = look_up(self, path).and_then(|addresses| self.write_all(pipe.writer, &addresses));
            exit(written.map_or_else(|error| error.number() as u8, |()| 0));
        };
        // SAFETY: the signals are held, and the child has its own memory.
        let child = unsafe { run_in_child(NO_SIGNAL, &mut answer) };
        self.close(pipe.writer);
        let result = match child {
            Ok(child) => self.await_addresses(child, pipe.reader, &held, earlier),
            // qemu-user makes no child without a signal.
            Err(Errno::INVALID) => look_up(self, path),
            Err(error) => Err(error),
        };
        self.close(pipe.reader);
        result
    }

    fn await_addresses(self, child: Pid, reader: Fd, held: &Held, earlier: Signals) -> Result<Bytes> {
        while !has_signal_come(earlier) && held.pause_for_input(self, reader) == Err(Errno::INTERRUPTED) {}
        if has_signal_come(earlier) {
            _ = self.send(child, Signal(SIGKILL as u8));
        }
        let mut addresses = Bytes::new();
        _ = self.read_to_end(reader, &mut addresses);
        match libc::WEXITSTATUS(bury(child)) {
            _ if has_signal_come(earlier) => Err(Errno::INTERRUPTED),
            0 => Ok(addresses),
            number => Err(Errno::new(number)),
        }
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
