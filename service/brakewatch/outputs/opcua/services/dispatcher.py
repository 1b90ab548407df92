"""List every service that is offered. Whatever is not named here, such as AddNodes, is refused."""

from collections.abc import Awaitable, Callable

import structlog
from asyncua import ua
from asyncua.ua import StatusCodes

from brakewatch.outputs.opcua.encoding import StatusCodeError
from brakewatch.outputs.opcua.model.names import core_id
from brakewatch.outputs.opcua.services.attributes import Attributes
from brakewatch.outputs.opcua.services.authentication import Authenticator
from brakewatch.outputs.opcua.services.calls import Calls
from brakewatch.outputs.opcua.services.discovery import Discovery
from brakewatch.outputs.opcua.services.item_services import ItemServices
from brakewatch.outputs.opcua.services.request import Request
from brakewatch.outputs.opcua.services.session_services import SessionServices
from brakewatch.outputs.opcua.services.sessions import Session, Sessions
from brakewatch.outputs.opcua.services.subscription_services import SubscriptionServices
from brakewatch.outputs.opcua.services.views import Views
from brakewatch.outputs.opcua.space.address_space import AddressSpace

log = structlog.get_logger()

# It gives the response's body, or None if it answers later by itself.
Handler = Callable[[Request], Awaitable[bytes | None]]
SessionHandler = Callable[[Request, Session], Awaitable[bytes | None]]


class Dispatcher:
    """The dispatcher routes each request to its service, with the session if it needs one."""

    def __init__(
        self, space: AddressSpace, sessions: Sessions, authenticator: Authenticator, calls: Calls
    ) -> None:
        self._sessions = sessions
        discovery = Discovery(authenticator)
        session_services = SessionServices(sessions, authenticator, discovery)
        attributes = Attributes(space)
        views = Views(space)
        subscriptions = SubscriptionServices(sessions)
        items = ItemServices(space, attributes)
        in_a_session: dict[str, SessionHandler] = {
            "Read": attributes.read,
            "Write": attributes.write,
            "Browse": views.browse,
            "BrowseNext": views.browse_next,
            "TranslateBrowsePathsToNodeIds": views.translate,
            "RegisterNodes": views.register,
            "UnregisterNodes": views.unregister,
            "Call": calls.call,
            "CreateSubscription": subscriptions.create,
            "ModifySubscription": subscriptions.modify,
            "SetPublishingMode": subscriptions.set_publishing_mode,
            "DeleteSubscriptions": subscriptions.delete,
            "TransferSubscriptions": subscriptions.transfer,
            "Publish": subscriptions.publish,
            "Republish": subscriptions.republish,
            "CreateMonitoredItems": items.create,
            "ModifyMonitoredItems": items.modify,
            "SetMonitoringMode": items.set_mode,
            "DeleteMonitoredItems": items.delete,
        }
        handlers: dict[str, Handler] = {
            "FindServers": discovery.find_servers,
            "GetEndpoints": discovery.get_endpoints,
            "CreateSession": session_services.create,
            "ActivateSession": session_services.activate,
            "CloseSession": session_services.close,
            **{name: self._with_session(handler) for name, handler in in_a_session.items()},
        }
        self._services = {
            core_id(f"{name}Request_Encoding_DefaultBinary"): (
                handler,
                getattr(ua.ObjectIds, f"{name}Response_Encoding_DefaultBinary"),
            )
            for name, handler in handlers.items()
        }

    async def answer(self, request: Request) -> None:
        """Run the request's service, and send its response or a ServiceFault."""
        try:
            if request.type_id not in self._services:
                raise StatusCodeError(StatusCodes.BadServiceUnsupported)
            handler, request.response_type = self._services[request.type_id]
            if (body := await handler(request)) is not None:
                request.respond(body)
        except StatusCodeError as refusal:
            request.refuse(refusal.code)
        except Exception:
            log.exception("OPC UA request failed", client=request.channel.client_host)
            request.refuse(StatusCodes.BadInternalError)

    def _with_session(self, handler: SessionHandler) -> Handler:
        return lambda request: handler(request, self._sessions.active_for(request))
