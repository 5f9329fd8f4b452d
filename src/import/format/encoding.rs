//! Bytes to text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::Result;

/// Enough to tell an encoding by.
const SAMPLE: usize = 1 << 16;

/// The text, and its code page if that had to be guessed.
pub fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<&'static Encoding>)> {
    let (declared, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    let bytes = &bytes[mark..];
    let (text, guessed) = if declared != UTF_8 {
        (declared.decode_without_bom_handling(bytes).0, None)
    } else if let Ok(text) = str::from_utf8(bytes) {
        (text.into(), None)
    } else if mark > 0 || is_mostly_utf8(bytes) {
        (mended(bytes).into(), Some(UTF_8))
    } else {
        let encoding = code_page(bytes);
        (encoding.decode_without_bom_handling(bytes).0, Some(encoding))
    };
    let start = text.chars().take(SAMPLE);
    let controls = start.clone().filter(|letter| letter.is_control() && !letter.is_whitespace()).count();
    if controls > 4 && controls * 12 > start.count() {
        return Err(super::not_a_table("binary data"));
    }
    Ok((text, guessed))
}

/// UTF-16 with no byte-order mark shows by the zero half of each digit and separator.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let pairs = bytes.chunks_exact(2).take(SAMPLE);
    let is_zero_at = |half: usize| {
        2 * pairs.clone().filter(|pair| pair[half] == 0 && pair[1 - half] != 0).count() > pairs.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|entry| is_zero_at(entry.0))
        .map_or(UTF_8, |entry| entry.1)
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    valid >= stray
}

/// UTF-8 into which another program has written a few Windows letters.
fn mended(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

fn code_page(bytes: &[u8]) -> &'static Encoding {
    let lines = bytes.split_inclusive(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(SAMPLE).collect();
    // A table has too few words for the detector to tell French from its neighbours.
    const FRENCH: &[u8] =
        b"\xa0\xb0\xc0\xc2\xc7\xc8\xc9\xca\xe0\xe2\xe7\xe8\xe9\xea\xeb\xee\xef\xf4\xf9\xfb\x92";
    if sample.iter().all(|byte| byte.is_ascii() || FRENCH.contains(byte))
        && !sample.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii()))
    {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE);
    detector.guess(None, Utf8Detection::Deny)
}
