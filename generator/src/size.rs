//! Numbers of bytes, as people write them.

const PREFIXES: [&str; 6] = ["", "K", "M", "G", "T", "P"];

/// Reads a number of bytes, such as `40GiB`, `1.5 TB` or `500M`. Only `kB`, `MB` and so on are decimal.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let upper = text.trim().to_ascii_uppercase();
    let number = upper.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = PREFIXES.iter().zip(0..).find_map(|(prefix, power)| {
        match upper[number.len()..].strip_prefix(prefix)? {
            "" | "IB" => Some(1024u64.pow(power)),
            "B" => Some(1000u64.pow(power)),
            _ => None,
        }
    });
    match (number.trim().parse::<f64>(), unit) {
        (Ok(number), Some(unit)) if number > 0.0 => Ok((number * unit as f64) as u64),
        _ => Err(format!("{text:?} is not a size; write one such as 40GiB")),
    }
}

/// A number of bytes, for people.
pub fn format_size(bytes: u64) -> String {
    match (bytes.max(1).ilog2() as usize / 10).min(PREFIXES.len() - 1) {
        0 => format!("{bytes} B"),
        power => {
            format!("{:.1} {}iB", bytes as f64 / (1u64 << (10 * power)) as f64, PREFIXES[power])
        }
    }
}
