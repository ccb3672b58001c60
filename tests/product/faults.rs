//! A fault never panics, never passes for success, and leaves the old output whole.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Child;
use std::time::Duration;

use crate::dense::{self, Dice, ratio};
use crate::sandbox::{Run, Sandbox};

/// A sandbox with a random matrix in large.json, and an old output in a.cert.
fn with_old_output(states: usize) -> Sandbox {
    let (sandbox, mut dice) = (Sandbox::new(), Dice::new(0));
    let matrix = dense::tabulate(states, |_, _| ratio(dice.below(1 << 30), 1));
    sandbox.write("large.json", dense::to_json(&matrix).to_string());
    sandbox.write("a.cert", "old");
    sandbox
}

/// Sends a signal once a field in one of the process's files in /proc meets a condition, or the process has ended.
fn signal(
    sandbox: &Sandbox,
    mut child: Child,
    name: &str,
    [file, field]: [&str; 2],
    ready: fn(&str) -> bool,
) -> Run {
    while child.try_wait().unwrap().is_none() {
        let text = fs::read_to_string(format!("/proc/{}/{file}", child.id())).unwrap_or_default();
        if text.lines().find_map(|line| line.strip_prefix(field)).is_some_and(|value| ready(value.trim())) {
            sandbox.shell(&format!("kill -{name} {}", child.id())).exits(0);
            break;
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    Run::new(name, child.wait_with_output().unwrap())
}

const PRINTING: [&str; 13] = [
    "decompose weather.csv",
    "decompose weather.csv -o -",
    "verify a.cert",
    "export a.cert",
    "export a.cert --to csv",
    "inspect weather.csv",
    "word weather.csv --word weather",
    "monoid example1.json",
    "product a.cert",
    "sample a.cert --seed 1",
    "completions bash",
    "man",
    "--help",
];

#[test]
fn a_full_device_or_a_closed_pipe_on_standard_output_exits_2() {
    let sandbox = Sandbox::new();
    sandbox.ok("decompose weather.csv -o a.cert");
    for command in PRINTING {
        sandbox.shell(&format!("semidet {command} > /dev/full")).exits(2);
        // A pipe's reader could live on in a child that another test is starting. A shut-down socket has none.
        let (reader, writer) = std::os::unix::net::UnixStream::pair().unwrap();
        reader.shutdown(std::net::Shutdown::Both).unwrap();
        let output = sandbox.command(command).stdout(std::os::fd::OwnedFd::from(writer)).output().unwrap();
        assert!(Run::new(command, output).exits(2).err.lines().all(|line| line.starts_with("note: ")));
    }
    sandbox.shell("{ semidet sample a.cert --seed 1 --count 100000; echo $? > code; } | head -n 1").exits(0);
    assert_eq!(sandbox.read("code"), "2\n");
    sandbox.shell("semidet decompose missing.csv 2> /dev/full").exits(2);
}

#[test]
fn a_disk_that_fills_in_mid_write_leaves_the_old_output() {
    let sandbox = with_old_output(60);
    let files = sandbox.files();
    for threads in [1, 2] {
        let command =
            format!("ulimit -f 16; exec semidet decompose large.json -o a.cert --threads {threads}");
        sandbox.shell(&format!("trap '' XFSZ; {command}")).refuses(&["a.cert", "cannot write"]);
        // Without the trap, the system kills the process at that write.
        assert_ne!(sandbox.shell(&format!("ulimit -c 0; {command}")).code, Some(0));
        assert_eq!((sandbox.read("a.cert"), &sandbox.files()), ("old".into(), &files));
    }
}

#[test]
fn ctrl_c_or_a_kill_in_mid_write_leaves_the_old_output_or_a_whole_new_one() {
    for name in ["INT", "KILL"] {
        let sandbox = with_old_output(200);
        let child = sandbox.command("decompose large.json -o a.cert").spawn().unwrap();
        let run = signal(&sandbox, child, name, ["io", "wchar:"], |written| written != "0");
        if run.code == Some(0) || sandbox.read("a.cert") != "old" {
            sandbox.ok("verify a.cert --input large.json");
        }
    }
}

#[test]
fn ctrl_c_ends_a_search_with_the_best_so_far() {
    let sandbox = Sandbox::new();
    sandbox.write("a.json", dense::to_json(&dense::sum(12, &Dice::new(3).mixture(12, 144))).to_string());
    let child = sandbox.command("decompose a.json --rule short --time 60 -o a.cert").spawn().unwrap();
    let catches_it = |mask: &str| u64::from_str_radix(mask, 16).unwrap() & 2 != 0;
    signal(&sandbox, child, "INT", ["status", "SigCgt:"], catches_it).exits(0).says("interrupted");
    sandbox.ok("verify a.cert --input a.json");
}

#[test]
fn a_missing_folder_a_folder_or_a_refusal_writes_nothing() {
    let sandbox = with_old_output(2);
    sandbox.copy("corpus/paper", "cases");
    let files = sandbox.files();
    sandbox.run("decompose tenths.csv -o missing/a.cert").refuses(&["the folder missing does not exist"]);
    sandbox.run("corpus cases --junit missing/report.xml").refuses(&["the folder missing does not exist"]);
    sandbox.run("decompose tenths.csv -o cases").refuses(&["cases", "cannot be written"]);
    sandbox.run("decompose example3.csv --rule birkhoff -o a.cert").exits(2);
    assert_eq!((sandbox.read("a.cert"), sandbox.files()), ("old".into(), files));
}

#[test]
fn an_input_is_never_overwritten_under_any_of_its_names() {
    let sandbox = Sandbox::new();
    sandbox.copy("corpus/paper", "cases");
    symlink("tenths.csv", sandbox.path("soft")).unwrap();
    fs::hard_link(sandbox.path("tenths.csv"), sandbox.path("hard")).unwrap();
    let before = sandbox.read("tenths.csv");
    for command in [
        "decompose tenths.csv -o tenths.csv",
        "decompose tenths.csv -o cases/../tenths.csv",
        "decompose tenths.csv -o soft",
        "decompose example3.csv soft -o hard",
        "decompose - -o tenths.csv < tenths.csv",
        "certify tenths_floats.json --input tenths.csv --tolerance 1e-9 -o tenths.csv",
        "certify tenths_floats.json --input tenths.csv --tolerance 1e-9 -o tenths_floats.json",
        "corpus cases --junit cases/example3.csv",
    ] {
        sandbox.shell(&format!("semidet {command}")).refuses(&["never overwritten"]);
    }
    assert_eq!(sandbox.read("tenths.csv"), before);
}

#[test]
fn a_replaced_output_keeps_its_link_and_its_permissions() {
    let sandbox = with_old_output(2);
    fs::set_permissions(sandbox.path("a.cert"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("a.cert", sandbox.path("link")).unwrap();
    sandbox.ok("decompose tenths.csv -o link");
    sandbox.ok("verify a.cert --input tenths.csv");
    assert!(sandbox.path("link").is_symlink());
    assert_eq!(fs::metadata(sandbox.path("a.cert")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_named_pipe_as_output_gets_the_certificate_and_stays_a_pipe() {
    let sandbox = Sandbox::new();
    let script =
        "mkfifo pipe; cat pipe > a.cert & semidet decompose tenths.csv -o pipe && wait && test -p pipe";
    sandbox.shell(script).exits(0);
    sandbox.ok("verify a.cert --input tenths.csv");
}
