//! Host names in `/dev/tcp` and `/dev/udp`, in a network that holds only the test's own listeners.

use std::io::{Read, Write};
use std::net::{TcpListener, UdpSocket};
use std::process::Command;
use std::time::Duration;
use std::{fs, thread};

use nix::mount::{MsFlags, mount};
use nix::sched::{CloneFlags, unshare};

use super::assert_prints;
use crate::support::{Bed, binary_with_bash, require_tool};

const HOSTS: &str = "# comment\n127.0.0.1 localhost\n127.0.0.2\tlisted.test listed # note\n::1 six.test\n\
    127.0.0.9 several.test\n::1 several.test\n127.0.0.8 several.test\n127.0.0.2 several.test\n";
const SERVICES: &str = "greeter 7002/udp\ngreeter\t7000/tcp hello # note\n";
const RESOLVER: &str =
    "search one.test two.test\noptions ndots:2 timeout:5 attempts:1\nnameserver 127.0.0.1\n";

/// Moves this thread, and what it starts, to a network with only a loopback and to these files.
fn isolate_thread(bed: &Bed) {
    const NOTHING: Option<&str> = None;
    unshare(CloneFlags::CLONE_NEWNET | CloneFlags::CLONE_NEWNS).expect("this test needs root");
    mount(NOTHING, "/", NOTHING, MsFlags::MS_REC | MsFlags::MS_PRIVATE, NOTHING).unwrap();
    assert!(
        Command::new(require_tool("busybox"))
            .args(["ip", "link", "set", "lo", "up"])
            .status()
            .unwrap()
            .success()
    );
    for (name, text) in [("hosts", HOSTS), ("resolv.conf", RESOLVER), ("services", SERVICES)] {
        fs::write(bed.applet(name), text).unwrap();
        mount(Some(&bed.applet(name)), &*format!("/etc/{name}"), NOTHING, MsFlags::MS_BIND, NOTHING).unwrap();
    }
}

/// `db.two.test` has two addresses, of which the first refuses connections. So has `big.two.test`, but its reply needs a
/// stream. No other name exists.
fn answer(query: &[u8], is_stream: bool) -> Vec<u8> {
    const HEADER: usize = 12;
    const ADDRESS_RECORD: [u8; 2] = [0, 1];
    const NO_SUCH_NAME: u8 = 3;
    let end = HEADER + query[HEADER..].iter().position(|&byte| byte == 0).unwrap() + 1;
    let is_big = query[HEADER..end] == *b"\x03big\x03two\x04test\0";
    let (exists, is_cut) =
        (is_big || query[HEADER..end] == *b"\x02db\x03two\x04test\0", is_big && !is_stream);
    let hosts: &[u8] = if exists && !is_cut && query[end..end + 2] == ADDRESS_RECORD { &[9, 2] } else { &[] };
    let flags = [if is_cut { 0x83 } else { 0x81 }, if exists { 0x80 } else { 0x80 | NO_SUCH_NAME }];
    let counts = [0, 1, 0, hosts.len() as u8, 0, 0, 0, 0];
    let mut reply = [&query[..2], &flags, &counts, &query[HEADER..end + 4]].concat();
    for &host in hosts {
        // A pointer to the question's name, the type, the class, a minute to live, and four bytes.
        reply.extend([0xc0, HEADER as u8, 0, 1, 0, 1, 0, 0, 0, 60, 0, 4, 127, 0, 0, host]);
    }
    reply
}

#[test]
#[ignore = "needs root and busybox"]
fn names_resolve_through_the_hosts_file_and_dns() {
    let bed = Bed::with_binary(&binary_with_bash());
    let in_isolation = || {
        isolate_thread(&bed);
        let server = UdpSocket::bind("127.0.0.1:53").unwrap();
        thread::spawn(move || {
            let mut query = [0; 512];
            while let Ok((length, client)) = server.recv_from(&mut query) {
                // A reply with another id must be passed over.
                let mut stray = [&query[..2], &[0x81, 0x83], &query[4..length]].concat();
                stray[0] ^= 1;
                server.send_to(&stray, client).unwrap();
                server.send_to(&answer(&query[..length], false), client).unwrap();
            }
        });
        let streams = TcpListener::bind("127.0.0.1:53").unwrap();
        thread::spawn(move || {
            for mut client in streams.incoming().flatten() {
                let mut length = [0; 2];
                while client.read_exact(&mut length).is_ok() {
                    let mut query = vec![0; u16::from_be_bytes(length).into()];
                    client.read_exact(&mut query).unwrap();
                    let reply = answer(&query, true);
                    client.write_all(&(reply.len() as u16).to_be_bytes()).unwrap();
                    client.write_all(&reply).unwrap();
                }
            }
        });
        for (address, greeting) in [("127.0.0.2:7000", "four\n"), ("[::1]:7001", "six\n")] {
            let listener = TcpListener::bind(address).unwrap();
            thread::spawn(move || {
                listener.incoming().try_for_each(|client| client?.write_all(greeting.as_bytes()))
            });
        }
        let datagrams = UdpSocket::bind("127.0.0.2:7002").unwrap();
        datagrams.set_read_timeout(Some(Duration::from_secs(30))).unwrap();

        let script = r#"
for place in {127.0.0.2,listed.test,listed,several.test,db.two.test,db.two.test.,db,big,127.2}/7000 listed/{greeter,hello} {::1,six.test,several.test}/7001; do
    read -r greeting </dev/tcp/$place && printf '%s ' "$greeting"
done
for place in absent.test/7000 listed/7009 listed/70000 listed/no-service a..b/7000 /7000; do
    { : </dev/tcp/$place; } 2>err || { [ -s err ] && printf 'refused '; }
done
printf ping >/dev/udp/listed/7002"#;
        let stdout = "four ".repeat(11) + &"six ".repeat(3) + &"refused ".repeat(6);
        assert_prints(bed.bash_script(script).run(), &stdout);
        let mut datagram = [0; 16];
        let length = datagrams.recv(&mut datagram).unwrap();
        assert_eq!(&datagram[..length], b"ping");
    };
    thread::scope(|scope| scope.spawn(in_isolation).join().unwrap());
}
