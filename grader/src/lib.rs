//! Grades Huffman-coding submissions.
