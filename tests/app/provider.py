"""A real identity provider on loopback, whose answers a test can spoil."""

import base64
import hashlib
import json
import re
import threading
from functools import cache

import flask
import httpx2
import oidc_provider_mock
from joserfc import jwt
from joserfc.jwk import KeySet, RSAKey
from pydantic import SecretStr
from werkzeug.serving import make_server

from tests.app.site import Page


@cache
def key(_name):
    return RSAKey.generate_key(2048, {"kid": "only", "use": "sig"})


class Provider:
    def __init__(self):
        app = oidc_provider_mock.app(require_nonce=True)
        app.after_request(self._amend)
        self._server = make_server("127.0.0.1", 0, app, threaded=True)
        self.issuer = f"http://127.0.0.1:{self._server.server_port}"
        self.reset()

    def reset(self):
        self.claims = {}
        """These replace the ID token's own. One that is None is left out."""
        self.signer, self.is_down, self.asked = "published", False, {}

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    @property
    def settings(self):
        return {"oidc_issuer": self.issuer, "oidc_client_id": "rota", "oidc_client_secret": "shh"}

    def use(self, site, **more):
        changes = self.settings | {"oidc_client_secret": SecretStr("shh")} | more
        site.app.state.settings = site.app.state.settings.model_copy(update=changes)

    def answer(self, person, path, subject, **form):
        """Set out from `path` and sign in at the provider. Returns the address to go back to."""
        there = person.client.get(path, follow_redirects=False).headers["location"]
        assert there.startswith(self.issuer)
        back = httpx2.post(there, data={"sub": subject} | form, trust_env=False)
        return back.headers["location"]

    def visit(self, person, path, subject):
        return Page(person.client.get(self.answer(person, path, subject)))

    def _amend(self, response):
        request = flask.request
        if self.is_down:
            return flask.Response(status=503)
        if request.path.endswith("/authorize"):
            self.asked = request.args.to_dict()
        if response.mimetype == "text/html":  # Its page would fetch a style from another site.
            response.set_data(re.sub(r"<link[^>]+>", "", response.get_data(as_text=True)))
        if request.path == "/jwks":
            return flask.jsonify(KeySet([key("published")]).as_dict(private=False))
        if request.path.endswith("/token") and response.status_code == 200:
            return self._token(response.json, request.form["code_verifier"])
        return response

    def _token(self, tokens, verifier):
        """Check PKCE, which the mock does not, and sign the ID token afresh."""
        challenge = _encoded(hashlib.sha256(verifier.encode()).digest())
        if (challenge, "S256") != (
            self.asked["code_challenge"],
            self.asked["code_challenge_method"],
        ):
            return flask.make_response({"error": "invalid_grant"}, 400)
        own = json.loads(base64.urlsafe_b64decode(tokens["id_token"].split(".")[1] + "=="))
        claims = {name: value for name, value in (own | self.claims).items() if value is not None}
        if self.signer:
            signed = jwt.encode({"alg": "RS256", "kid": "only"}, claims, key(self.signer))
        else:
            parts = {"alg": "none", "kid": "only"}, claims
            signed = ".".join([*(_encoded(json.dumps(part).encode()) for part in parts), ""])
        return flask.jsonify(tokens | {"id_token": signed})


def _encoded(data):
    return base64.urlsafe_b64encode(data).decode().rstrip("=")
