"""Serves costing methods to Costwright. Copy this file and plugin_pb2.py into a plugin of your own."""

import base64
import datetime
import math
import os
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Callable, NoReturn

import grpc
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

import plugin_pb2

# The generated module makes its classes as it loads, where a type checker cannot see them.
messages: Any = plugin_pb2


class Refusal(Exception):
    """The method cannot cost this row. The message tells the estimator why."""


@dataclass(frozen=True)
class Method:
    name: str
    # The content of the method file.
    file: bytes
    # Maps a variant and one row's inputs and parameters to its steps, all in base units.
    calculate: Callable[[str, dict[str, float]], dict[str, float]]


def evaluate(method: Method, request: Any) -> Any:
    response = messages.EvaluateResponse()
    steps = {name: [math.nan] * request.rows for name in request.wanted}
    for row in range(request.rows):
        try:
            figures = method.calculate(request.variant, {column.name: column.values[row] for column in request.given})
        except Refusal as refusal:
            response.refusals.add(row=row, reason=str(refusal))
            continue
        for name, value in figures.items():
            if name not in steps:
                raise ValueError(f'{name} is not a step with "from" in the method file')
            steps[name][row] = value
    for name, values in steps.items():
        response.steps.add(name=name, values=values)
    return response


def service(name: str, version: str, methods: list[Method]) -> Any:
    by_name = {method.name: method for method in methods}

    def on_describe(_request: Any, _context: Any) -> Any:
        described = [messages.Method(name=method.name, file=method.file) for method in methods]
        return messages.DescribeResponse(name=name, version=version, methods=described)

    def on_evaluate(request: Any, context: Any) -> Any:
        try:
            return evaluate(by_name[request.method], request)
        except Exception as error:
            traceback.print_exc()
            context.abort(grpc.StatusCode.UNKNOWN, f"{type(error).__name__}: {error}")

    handler = grpc.unary_unary_rpc_method_handler
    return grpc.method_handlers_generic_handler("costwright.plugin.v1.Plugin", {
        "Describe": handler(on_describe, response_serializer=messages.DescribeResponse.SerializeToString),
        "Evaluate": handler(on_evaluate, messages.EvaluateRequest.FromString,
                            messages.EvaluateResponse.SerializeToString),
    })


def certify(key: ec.EllipticCurvePrivateKey) -> x509.Certificate:
    """Makes a self-signed certificate for localhost. The engine trusts it because it is in the handshake."""
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "localhost")])
    now = datetime.datetime.now(datetime.timezone.utc)
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - datetime.timedelta(minutes=1))
        .not_valid_after(now + datetime.timedelta(days=1))
        .add_extension(x509.SubjectAlternativeName([x509.DNSName("localhost")]), critical=False)
        .sign(key, hashes.SHA256())
    )


def serve(name: str, version: str, methods: list[Method]) -> NoReturn:
    """Answers the engine until it goes. Nothing may be written to standard output before this is called."""
    if os.environ.get("COSTWRIGHT_PLUGIN") != "costing-methods":
        sys.exit(f"This is the Costwright plugin {name} {version}. Install it with: engine plugin install PATH -m WHY")
    key, pem = ec.generate_private_key(ec.SECP256R1()), serialization.Encoding.PEM
    certificate = certify(key)
    key_text = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    credentials = grpc.ssl_server_credentials(
        [(key_text, certificate.public_bytes(pem))],
        root_certificates=os.environ["PLUGIN_CLIENT_CERT"].encode(),
        require_client_auth=True,
    )
    socket = os.path.join(os.environ["PLUGIN_UNIX_SOCKET_DIR"], "plugin")
    server = grpc.server(ThreadPoolExecutor(max_workers=4), handlers=[service(name, version, methods)])
    server.add_secure_port(f"unix:{socket}", credentials)
    server.start()
    encoded = base64.b64encode(certificate.public_bytes(serialization.Encoding.DER)).decode().rstrip("=")
    print(f"1|1|unix|{socket}|grpc|{encoded}", flush=True)
    # Standard output to a pipe is buffered, and would be lost when the engine stops the plugin.
    sys.stdout = sys.stderr
    # The engine holds standard input open for as long as it lives.
    sys.stdin.read()
    os._exit(0)
