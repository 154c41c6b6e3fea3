//! From the bytes of a file, as editors save them, to text.

use std::fmt;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and turns every line end into `\n`.
///
/// Bytes that are neither become U+FFFD, which the readers report with its line and column.
///
/// ```
/// assert_eq!(britton::Decoder::decode(b"\xff\xfea\0\r\0\n\0b\0"), "a\nb");
/// ```
#[derive(Default)]
pub struct Decoder {
    /// The decoder is chosen once there are two bytes to go by.
    decoder: Option<encoding_rs::Decoder>,
    head: Vec<u8>,
    after_return: bool,
    /// Whether the text is UTF-8, and no character of it is half read.
    is_between_characters: bool,
}

/// Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
fn guess(head: &[u8]) -> encoding_rs::Decoder {
    const SAMPLE_BYTES: usize = 256;
    let sample = &head[..head.len().min(SAMPLE_BYTES)];
    let zeros = |parity: usize| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match (zeros(0), zeros(1)) {
        (even, odd) if even.max(odd) * 8 < sample.len().max(1) => UTF_8,
        (even, odd) if even > odd => UTF_16BE,
        _ => UTF_16LE,
    };
    encoding.new_decoder()
}

impl Decoder {
    /// Decodes a whole file at once.
    pub fn decode(bytes: &[u8]) -> String {
        let mut decoder = Self::default();
        let mut text = String::new();
        decoder.feed(bytes, &mut text);
        decoder.finish(&mut text);
        text
    }

    /// Appends the text of the next bytes of a stream.
    pub fn feed(&mut self, bytes: &[u8], text: &mut String) {
        // Most of a long text needs no more than copying.
        if self.is_between_characters
            && !self.after_return
            && bytes.is_ascii()
            && memchr::memchr(b'\r', bytes).is_none()
        {
            return text.push_str(&UTF_8.decode_without_bom_handling(bytes).0);
        }
        if self.decoder.is_some() {
            return self.convert(bytes, false, text);
        }
        self.head.extend_from_slice(bytes);
        if self.head.len() >= 2 {
            let head = std::mem::take(&mut self.head);
            self.convert(&head, false, text);
        }
    }

    /// Appends whatever the end of the stream completes.
    pub fn finish(mut self, text: &mut String) {
        let head = std::mem::take(&mut self.head);
        self.convert(&head, true, text);
    }

    fn convert(&mut self, bytes: &[u8], last: bool, text: &mut String) {
        let decoder = self.decoder.get_or_insert_with(|| guess(bytes));
        let mut rest = bytes;
        let mut piece = String::with_capacity(bytes.len().min(1 << 16) + 16);
        loop {
            piece.clear();
            let (state, read, _) = decoder.decode_to_string(rest, &mut piece, last);
            rest = &rest[read..];
            if piece.is_ascii() && !self.after_return && memchr::memchr(b'\r', piece.as_bytes()).is_none() {
                text.push_str(&piece);
            } else {
                for c in piece.chars() {
                    match (c, std::mem::replace(&mut self.after_return, c == '\r')) {
                        ('\n', true) => {}
                        ('\r' | '\u{85}' | '\u{2028}' | '\u{2029}', _) => text.push('\n'),
                        _ => text.push(c),
                    }
                }
            }
            if state == encoding_rs::CoderResult::InputEmpty {
                self.is_between_characters =
                    decoder.encoding() == UTF_8 && bytes.last().is_some_and(u8::is_ascii);
                return;
            }
        }
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Decoder").field(&self.decoder.as_ref().map(encoding_rs::Decoder::encoding)).finish()
    }
}
