pub struct HuffmanCode {
