use huffman_support::BitInputStream;
use my_huffman::HuffmanCode;

#[test]
fn two_letters() {
    let code = HuffmanCode::load(&mut "104\n0\n105\n1\n".as_bytes()).unwrap();
    let mut out = vec![];
    code.translate(&mut BitInputStream::from_bits("01"), &mut out).unwrap();
    assert_eq!(out, b"hi");
}
