//! Messages about telling the dialects apart.

codes! {
    DETECTION_CODES:
}
