//! Finds the encoding of a chart or a trace: UTF-8, UTF-16, Windows-1252, or UTF-8 with stray bytes of it.

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{self, BufRead, Read};
use std::sync::LazyLock;

/// The encoding that the first bytes show, with the length of its byte-order mark.
fn announced(head: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(head).or(match head {
        [1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

/// Whether Windows-1252 is the likelier reading of a character of UTF-8. The last letter of a word and the signs
/// after it may be one by chance, as in `« arrêté »` with its no-break spaces.
fn is_utf8_by_chance(c: char) -> bool {
    // `Â`, `Ã`, `Å` and `â` end no word, and begin the accents and the signs of UTF-8.
    const TELLING: &[u8] = b"\xc2\xc3\xc5\xe2";
    // … ‘ ’ “ ” – — ™, the no-break space, « ® ° ² ³ · »
    const AFTER_A_WORD: &[u8] = b"\x85\x91\x92\x93\x94\x96\x97\x99\xa0\xab\xae\xb0\xb2\xb3\xb7\xbb";
    let mut buffer = [0; 4];
    let bytes = c.encode_utf8(&mut buffer).as_bytes();
    !TELLING.contains(&bytes[0]) && bytes[1..].iter().all(|byte| AFTER_A_WORD.contains(byte))
}

/// Each character, with its bytes, of a text that is not all UTF-8. What is not is Windows-1252.
fn mixed_characters(bytes: &[u8]) -> impl Iterator<Item = (char, &[u8])> {
    static WESTERN: LazyLock<Vec<char>> =
        LazyLock::new(|| WINDOWS_1252.decode_without_bom_handling(&Vec::from_iter(0..=u8::MAX)).0.chars().collect());
    bytes.utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid();
        let (utf8, western) = if valid.chars().all(is_utf8_by_chance) { ("", valid) } else { (valid, "") };
        let utf8 = utf8.char_indices().map(move |(at, c)| (c, &utf8.as_bytes()[at..at + c.len_utf8()]));
        let western = western.as_bytes().chunks(1).chain(chunk.invalid().chunks(1));
        utf8.chain(western.map(|byte| (WESTERN[usize::from(byte[0])], byte)))
    })
}

/// Decodes a whole file.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = announced(bytes).unwrap_or((UTF_8, 0));
    let bytes = &bytes[mark..];
    if encoding != UTF_8 {
        return encoding.decode_without_bom_handling(bytes).0.into_owned();
    }
    std::str::from_utf8(bytes).map_or_else(|_| mixed_characters(bytes).map(|(c, _)| c).collect(), str::to_owned)
}

/// `text`, a new layout of the file `model`, in its encoding and with its mark.
/// `None` if it would be read back otherwise.
pub(crate) fn encode_like(model: &[u8], text: &str) -> Option<Vec<u8>> {
    let (encoding, mark) = announced(model).unwrap_or((UTF_8, 0));
    let (mut bytes, model) = (model[..mark].to_vec(), &model[mark..]);
    // encoding_rs writes no UTF-16.
    if encoding == UTF_16LE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
    } else if encoding == UTF_16BE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
    } else if std::str::from_utf8(model).is_ok() {
        bytes.extend(text.bytes());
    } else {
        // Each character keeps the bytes that it had.
        let mut originals = mixed_characters(model);
        for c in text.chars() {
            if c.is_ascii() {
                bytes.push(c as u8);
            } else {
                bytes.extend(originals.find(|(original, _)| *original == c)?.1);
            }
        }
    }
    (decode(&bytes) == text).then_some(bytes)
}

/// Turns a UTF-16 stream into UTF-8 and drops a byte-order mark. Other bytes pass unchanged,
/// since only the whole of a cell tells UTF-8 from Windows-1252.
pub(crate) fn decoding_reader<'a>(mut source: impl BufRead + 'a) -> io::Result<Box<dyn BufRead + 'a>> {
    // A pipe may give the mark a byte at a time.
    let mut head = Vec::new();
    source.by_ref().take(3).read_to_end(&mut head)?;
    let (encoding, mark) = announced(&head).unwrap_or((UTF_8, 0));
    let source = io::Cursor::new(head.split_off(mark)).chain(source);
    if encoding == UTF_8 {
        return Ok(Box::new(source));
    }
    let decoder = Some(encoding.new_decoder_without_bom_handling());
    Ok(Box::new(io::BufReader::new(Transcoder { source, decoder })))
}

struct Transcoder<R> {
    source: R,
    /// Until the source ends.
    decoder: Option<Decoder>,
}

impl<R: BufRead> Read for Transcoder<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let bytes = self.source.fill_buf()?;
            let is_last = bytes.is_empty();
            let (_, read, written, _) = decoder.decode_to_utf8(bytes, out, is_last);
            self.source.consume(read);
            self.decoder.take_if(|_| is_last);
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf8_is_kept_beside_windows_1252_and_is_not_seen_in_it() {
        let western = |text: &str| WINDOWS_1252.encode(text).0.into_owned();
        for (utf8, rest) in [
            ("Départ → cœur # ", "révisé"),
            ("à\n", "à"),
            ("泵 насос Ω ", "5 €"),
            ("", "«\u{a0}arrêté\u{a0}» «FERMÉ» “CAFÉ” ARRÊTÉ\u{a0}: vidé…” „groß“"),
        ] {
            let (bytes, text) = ([utf8.as_bytes(), &western(rest)].concat(), format!("{utf8}{rest}"));
            assert_eq!(decode(&bytes), text);
            assert_eq!(encode_like(&bytes, &text), Some(bytes));
        }
    }

    #[test]
    fn a_stream_that_comes_a_byte_at_a_time_reads_as_the_whole_file() {
        for (bytes, expected) in [
            (&b"\xef\xbb\xbft,1"[..], "t,1"),
            (b"\xff\xfet\0\xe9\0", "té"),
            (b"\0t\x001", "t1"),
            (b"t\x001\x002", "t1\u{fffd}"),
            (b"t", "t"),
        ] {
            let stream = decoding_reader(io::BufReader::with_capacity(1, bytes)).unwrap();
            assert_eq!(io::read_to_string(stream).unwrap(), expected);
            assert_eq!(decode(bytes), expected);
        }
    }
}
