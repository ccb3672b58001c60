//! What stands before a matrix on its line: a prompt, and the name of a variable.

/// Splits `name = rest`. The name may pick a page, as `P(:,:,2)` does, and is then the page's number.
pub(super) fn assignment(line: &str) -> Option<(&str, &str)> {
    let (name, rest) =
        line.split_once("<-").filter(|(name, _)| !name.contains('=')).or_else(|| line.split_once('='))?;
    let name = name.trim();
    let (variable, page) =
        name.split_once("(:,:,").map_or((name, None), |(name, page)| (name, page.strip_suffix(')')));
    let is_name = variable.starts_with(char::is_alphabetic)
        && variable.chars().all(|c| c.is_alphanumeric() || c == '_');
    is_name.then(|| (page.unwrap_or(name), rest.trim_start()))
}

/// The line without a prompt of Python, Sage, MATLAB, Julia or Mathematica, and whether it had one.
pub(super) fn without_prompt(line: &str) -> (&str, bool) {
    let line = line.trim_start();
    let numbered = ["Out[", "In [", "In[", "octave:"].iter().any(|start| line.starts_with(start));
    let rest = if numbered {
        // Mathematica has `In[1]:=`, `Out[1]=` and `Out[1]//MatrixForm=`.
        let end = if line.starts_with('o') { &['>'][..] } else { &[':', '='] };
        line.split_once(end).map(|(_, rest)| rest.trim_start_matches('='))
    } else {
        [">>>", ">>", "sage:", "julia>"].iter().find_map(|prompt| line.strip_prefix(prompt))
    };
    rest.map_or((line, false), |rest| (rest.trim_start(), true))
}

/// The length of the prompt with which Python, IPython or Sage continues a statement at the start of this text.
/// NumPy indents the dots that leave entries out, and writes nothing after them.
pub(super) fn continuation(text: &str, prompted: bool) -> usize {
    let indented = text.trim_start_matches(' ');
    let goes_on = |rest: &&str| prompted || !rest.trim_start_matches(' ').starts_with(['\n', '\r', ',']);
    let rest = indented.strip_prefix("...:").or(indented.strip_prefix("....:"));
    rest.or(text.strip_prefix("...").filter(goes_on)).map_or(0, |rest| text.len() - rest.len())
}
