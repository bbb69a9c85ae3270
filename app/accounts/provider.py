"""The identity provider's side of OpenID Connect's code flow. Call it with no transaction open.

Nothing is cached. So a provider that is down is noticed before anyone is sent there, and a change
of its keys takes effect at once.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any, NamedTuple

import httpx2
from authlib.common.errors import AuthlibBaseError
from authlib.integrations.httpx_client import OAuth2Client
from authlib.oidc.core import CodeIDToken
from joserfc import jwt
from joserfc.errors import InvalidClaimError, JoseError
from joserfc.jwk import KeySet
from joserfc.jws import JWSRegistry
from pydantic import AfterValidator, BaseModel

from app.core.clock import now
from app.core.errors import Refusal
from app.core.settings import Settings, is_private
from app.models.sign_in import FlowRow

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 5
LEEWAY_SECONDS = 30
ALGORITHMS = [f"{family}{bits}" for family in ("RS", "PS", "ES") for bits in (256, 384, 512)]
"""Only those with a public key, so never “none”."""
NOT_ACCEPTED = "The answer from your hospital's sign-in could not be accepted. Start again."


class ProviderDownError(Exception):
    """The provider cannot be reached, or does not answer as one should."""


class Claims(NamedTuple):
    issuer: str
    subject: str
    name: str
    email: str


def _private(url: str) -> str:
    if not is_private(url):
        raise ValueError("it is not https")
    return url


_Endpoint = Annotated[str, AfterValidator(_private)]


class _Metadata(BaseModel):
    issuer: str
    authorization_endpoint: _Endpoint
    token_endpoint: _Endpoint
    jwks_uri: _Endpoint
    token_endpoint_auth_methods_supported: list[str] = ["client_secret_basic"]


def authorization_url(
    settings: Settings, callback: str, flow: FlowRow, state: str, *, afresh: bool
) -> str:
    """Where to send the browser. If `afresh`, the provider is to ask who it is even if it knows."""
    asking = {"prompt": "login"} if afresh else {}
    if flow.purpose == "confirm":
        asking["max_age"] = "0"
    with _client(settings, callback) as (client, metadata):
        url, _ = client.create_authorization_url(
            metadata.authorization_endpoint, state, flow.verifier, nonce=flow.nonce, **asking
        )
    return str(url)


def redeem(settings: Settings, callback: str, flow: FlowRow, code: str) -> Claims:
    """Exchange a code for an ID token, and return its claims if it passes every check."""
    with _client(settings, callback) as (client, metadata):
        keys = _get(client, metadata.jwks_uri)
        try:
            tokens = client.fetch_token(
                metadata.token_endpoint, code=code, code_verifier=flow.verifier
            )
            claims = _checked(tokens, keys, metadata.issuer, client.client_id, flow)
        except (AuthlibBaseError, JoseError, KeyError, TypeError, ValueError) as error:
            # Its kind only, as the description can quote what was sent.
            kind = getattr(error, "error", None) or type(error).__name__
            fields = {"reason": str(kind)[:40], "claim": getattr(error, "claim", None)}
            logger.warning("Single sign-on refused", extra=fields)
            raise Refusal(NOT_ACCEPTED) from None
    email = claims.get("email") or claims.get("preferred_username")
    return Claims(metadata.issuer, claims["sub"], str(claims.get("name") or ""), str(email or ""))


def _checked(
    tokens: dict[str, Any], keys: Any, issuer: str, client_id: str, flow: FlowRow
) -> dict[str, Any]:
    registry = JWSRegistry(algorithms=ALGORITHMS, strict_check_header=False)
    token = jwt.decode(tokens["id_token"], KeySet.import_key_set(keys), registry=registry)
    wanted = {
        "iss": {"essential": True, "value": issuer},
        "aud": {"essential": True, "value": client_id},
        "sub": {"essential": True},
    }
    sent = {"nonce": flow.nonce, "client_id": client_id, "access_token": tokens.get("access_token")}
    claims = CodeIDToken(token.claims, token.header, wanted, sent)
    claims.validate(int(now().timestamp()), LEEWAY_SECONDS)
    if not (isinstance(claims["sub"], str) and claims["sub"].isprintable()):
        raise InvalidClaimError("sub")
    began = flow.started_at.timestamp() - LEEWAY_SECONDS
    if flow.purpose == "confirm" and (claims.get("auth_time") or 0) < began:
        raise InvalidClaimError("auth_time")
    return dict(claims)


@contextmanager
def _client(settings: Settings, callback: str) -> Iterator[tuple[Any, _Metadata]]:
    """Give a client with the provider's metadata. Failing to reach it is `ProviderDownError`."""
    issuer, secret = (settings.oidc_issuer or "").rstrip("/"), settings.oidc_client_secret
    try:
        with OAuth2Client(
            settings.oidc_client_id,
            secret and secret.get_secret_value(),
            scope="openid profile email",
            redirect_uri=callback,
            code_challenge_method="S256",
            timeout=TIMEOUT_SECONDS,
            trust_env=issuer.startswith("https:"),  # No proxy can reach this machine's loopback.
        ) as client:
            found = _get(client, f"{issuer}/.well-known/openid-configuration")
            metadata = _Metadata.model_validate(found)
            if metadata.issuer.rstrip("/") != issuer:
                logger.warning("The identity provider names another issuer than the setting does")
                raise ProviderDownError
            if "client_secret_post" in metadata.token_endpoint_auth_methods_supported:
                client.token_endpoint_auth_method = "client_secret_post"
            yield client, metadata
    except (httpx2.HTTPError, ValueError) as error:
        logger.warning("The identity provider failed", extra={"reason": type(error).__name__})
        raise ProviderDownError from None


def _get(client: Any, url: str) -> Any:
    return client.request("GET", url, withhold_token=True).raise_for_status().json()
