"""`rotafront serve`"""

from typing import Annotated

import typer


def run(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free port.")] = 8000,
) -> None:
    """Start the web application and a worker."""
    from app.serve import serve

    serve(host, port)
