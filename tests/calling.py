"""Talks to a running server over HTTP, as a program or as a browser without scripts."""

import json
from dataclasses import dataclass
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import urlencode, urlsplit

from tests.reading import form_values


@dataclass
class Answer:
    status: int
    headers: object
    content: bytes

    def json(self):
        return json.loads(self.content)


class Caller:
    """It says what a proxy that does TLS would say."""

    def __init__(self, address, token="", scheme="http"):
        self.host, self.cookies = urlsplit(address).netloc, SimpleCookie()
        self.headers = {"X-Forwarded-Proto": scheme, "Origin": f"{scheme}://{self.host}"}
        if token:
            self.headers["Authorization"] = f"Token {token}"

    def ask(self, method, path, body=None, **headers):
        cookies = "; ".join(f"{name}={one.coded_value}" for name, one in self.cookies.items() if one.value)
        connection = HTTPConnection(self.host, timeout=120)
        try:
            connection.request(method, path, body, self.headers | {"Cookie": cookies} | headers)
            response = connection.getresponse()
            for cookie in response.headers.get_all("Set-Cookie", []):
                self.cookies.load(cookie)
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, path):
        return self.ask("GET", path)

    def post(self, path, values):
        return self.ask("POST", path, urlencode(values, True), **{"Content-Type": "application/x-www-form-urlencoded"})

    def api(self, path, body=None):
        if body is None:
            return self.get(f"/api/v1/{path}")
        return self.ask("POST", f"/api/v1/{path}", json.dumps(body), **{"Content-Type": "application/json"})

    def sign_in(self, username, password):
        answer = self.post(
            "/sign-in/", form_values(self.get("/sign-in/")) | {"username": username, "password": password}
        )
        assert answer.status == 302
        return self
