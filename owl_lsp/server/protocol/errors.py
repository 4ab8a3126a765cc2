"""The ways in which a request can fail, each with the code that LSP gives it."""

from __future__ import annotations

from typing import ClassVar


class RequestError(Exception):
    """A failure that the editor gets as the response to its request."""

    code: ClassVar[int] = -32603


class InvalidRequestError(RequestError):
    """The request is not allowed at this stage of the session."""

    code = -32600


class InvalidParamsError(RequestError):
    """The parameters lack something, or hold a value of the wrong type."""

    code = -32602


class NotInitializedError(RequestError):
    """The request came before `initialize`."""

    code = -32002


class ContentModifiedError(RequestError):
    """An edit has made the answer out of date. The editor may ask again."""

    code = -32801


class RequestFailedError(RequestError):
    """A valid request that cannot be met. The message is for the user."""

    code = -32803
