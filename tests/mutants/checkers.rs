//! The two checkers, each reduced to the same kind of answer.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Sender, channel};
use std::{panic, thread};

use num_rational::BigRational;
use num_traits::Zero;
use semidet::{Demands, Input};
use serde_json::{Value, json};

#[derive(Debug, PartialEq)]
pub enum Answer {
    /// With the derived results.
    Valid(Value),
    Invalid,
    /// No verdict: exit code 2.
    Refused,
}

/// The answer of semidet's own checker, and the code of its error if there is one.
pub fn first(bytes: &[u8], tolerance: &BigRational, input: Option<&Input>) -> (Answer, Option<String>) {
    let mut demands = Demands::default();
    demands.tolerance = (!tolerance.is_zero()).then(|| tolerance.to_string());
    let verify = panic::AssertUnwindSafe(|| semidet::verify("mutant.cert", bytes, input, &demands));
    let verdict = match panic::catch_unwind(verify) {
        Err(_) => panic!("the checker crashed on\n{}", String::from_utf8_lossy(bytes)),
        Ok(Err(error)) => return (Answer::Refused, Some(error.code().to_string())),
        Ok(Ok(verdicts)) => <[_; 1]>::try_from(verdicts).ok().map(|[verdict]| verdict).expect("one verdict"),
    };
    let result = json!(verdict);
    if !verdict.is_valid() {
        return (Answer::Invalid, Some(result["errors"][0]["code"].as_str().expect("an error").into()));
    }
    let only = |object: &Value, keys: &[&str]| keys.iter().map(|&key| (key, object[key].clone())).collect();
    let mut derived: Value = only(&result, &["verdict", "class", "states", "columns", "deviation"]);
    derived["symbols"] = (result["symbols"].as_array().expect("symbols").iter())
        .map(|symbol| {
            only(
                symbol,
                &["name", "terms", "kind", "marcus_ree", "lower_bound", "optimal", "lottery", "schedule"],
            )
        })
        .collect();
    (Answer::Valid(derived), None)
}

/// docs/check.py behind a pipe. It answers in the order of the questions, and may work ahead.
pub struct Second {
    python: Child,
    questions: Sender<Vec<u8>>,
    answers: BufReader<ChildStdout>,
}

impl Second {
    pub fn start() -> Self {
        let mut python = Command::new("python3")
            .args(["-B", "tests/mutants/serve.py"])
            .env("PYTHONPATH", "docs")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("the comparison needs python3");
        let mut pipe = python.stdin.take().unwrap();
        let (questions, queue) = channel::<Vec<u8>>();
        // On a thread of its own, or both pipes could fill up and wait for each other.
        thread::spawn(move || queue.iter().try_for_each(|bytes| pipe.write_all(&bytes)));
        let answers = BufReader::new(python.stdout.take().unwrap());
        Self { python, questions, answers }
    }

    pub fn ask(&self, bytes: &[u8], tolerance: &BigRational) {
        let question = [format!("{tolerance} {}\n", bytes.len()).as_bytes(), bytes].concat();
        self.questions.send(question).expect("check.py crashed");
    }

    pub fn answer(&mut self) -> Answer {
        let mut line = String::new();
        self.answers.read_line(&mut line).unwrap();
        match line.trim_end() {
            r#""invalid""# => Answer::Invalid,
            r#""refused""# => Answer::Refused,
            result => Answer::Valid(serde_json::from_str(result).expect("check.py crashed")),
        }
    }
}

impl Drop for Second {
    fn drop(&mut self) {
        let _ = self.python.kill().and_then(|()| self.python.wait());
    }
}
