"""Reading a PDF: its lines and letters from the content streams, and pictures of its pages from a renderer."""
