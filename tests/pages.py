"""A report as its reader sees it. The file holds pictures in base64, where any short word can occur by chance."""

from html.parser import HTMLParser


class Page(HTMLParser):
    """The `text` of an HTML page, the `tags` that it uses, and its `links`, which include the embedded pictures."""

    def __init__(self, html):
        super().__init__()
        self.tags = set()
        self.links = []
        self.text = ""
        self.feed(html)
        self.text = " ".join(self.text.split())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += f" {data}"
