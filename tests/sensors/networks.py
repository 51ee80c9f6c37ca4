"""Messages as the two networks send them. ChirpStack's are built by its own package."""

from chirpstack_api import integration
from google.protobuf.json_format import MessageToDict

EUI = "a840410001818f3c"


def chirpstack(at, counter, payload, dev_eui=EUI):
    event = integration.UplinkEvent(f_cnt=counter, f_port=10, data=b"\x8b\x88")
    event.device_info.dev_eui = dev_eui
    event.time.FromDatetime(at)
    event.object.update(payload)
    return "?event=up", MessageToDict(event)


def chirpstack_event(name, at, **fields):
    event = getattr(integration, f"{name.title()}Event")(**fields)
    event.device_info.dev_eui = EUI
    event.time.FromDatetime(at)
    return f"?event={name}", MessageToDict(event)


def things_stack(at, counter, payload, dev_eui=EUI, **extra):
    """It leaves out a counter of 0, writes the DevEUI in capitals, and gives times in nanoseconds."""
    received = f"{at:%Y-%m-%dT%H:%M:%S}.000000123Z"
    uplink = {"f_port": 10, "decoded_payload": payload, "received_at": received} | (
        {"f_cnt": counter} if counter else {}
    )
    ids = {"device_id": "scraper", "dev_eui": dev_eui.upper()}
    return "", {"end_device_ids": ids, "received_at": received, "uplink_message": uplink, **extra}
