//! Lays generated text out: indentation, wrapping, and comments that stay comments.

const WIDTH: usize = 100;
/// A comment is cut past this many characters: it may quote an expression of any length.
const LONGEST_COMMENT: usize = 2000;

/// Text in which nothing opens or closes a comment or a pragma.
pub(crate) fn inert(text: &str) -> String {
    let text = crate::base::text::clip(&text.replace('\t', " "), LONGEST_COMMENT);
    text.replace("(*", "( *").replace("*)", "* )")
}

/// Breaks a text at spaces into lines of about `width` characters.
pub(crate) fn wrap(text: &str, width: usize) -> Vec<&str> {
    let (mut lines, mut start, mut last_space, mut length) = (Vec::new(), 0, None, 0);
    for (at, c) in text.char_indices() {
        if let Some(space) = last_space.filter(|_| length >= width) {
            lines.push(&text[start..space]);
            (start, last_space) = (space + 1, None);
            length = text[start..at].chars().count();
        }
        if c == ' ' && at > start && !text[..at].ends_with(' ') {
            last_space = Some(at);
        }
        length += 1;
    }
    lines.push(&text[start..]);
    lines
}

/// Indented lines of text.
#[derive(Default)]
pub(crate) struct Lines {
    pub text: String,
    pub depth: usize,
}

impl Lines {
    pub fn line(&mut self, line: &str) {
        if !line.is_empty() {
            self.text.extend(std::iter::repeat_n("  ", self.depth));
        }
        self.text += line;
        self.text.push('\n');
    }

    /// A line of code, continued on others if it is long.
    pub fn code(&mut self, code: &str) {
        for (index, piece) in wrap(code, WIDTH - 4 - 2 * self.depth).into_iter().enumerate() {
            self.text += if index > 0 { "    " } else { "" };
            self.line(piece);
        }
    }

    pub fn comment(&mut self, text: &str) {
        let room = WIDTH - 6 - 2 * self.depth;
        for mut rest in wrap(&inert(text), room) {
            // Some editors bound a comment's length, even if it is one long word.
            while let Some((cut, _)) = rest.char_indices().nth(room) {
                self.line(&format!("(* {} *)", &rest[..cut]));
                rest = &rest[cut..];
            }
            self.line(&format!("(* {rest} *)"));
        }
    }

    pub fn indented(&mut self, body: impl FnOnce(&mut Lines)) {
        self.depth += 1;
        body(self);
        self.depth -= 1;
    }
}
