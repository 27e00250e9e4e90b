"""The Celery application, set up alike for the workers and Flower."""

import os

from celery import Celery
from kombu.transport import TRANSPORT_ALIASES

from twoheads_scheduler.broker_url import read_broker_url
from twoheads_scheduler.messages import KEY_PREFIX


def make_app(broker_url: str) -> Celery:
    """The Celery application that workers and Flower share."""
    url = read_broker_url(broker_url)
    # Not Celery's setting broker_transport, under which Flower would not know the broker as Redis.
    for scheme in ("redis", "rediss"):
        TRANSPORT_ALIASES[scheme] = "twoheads_scheduler.transport:Transport"
    app = Celery("twoheads", set_as_current=False)
    app.conf.update(
        broker_url=url.for_celery,
        broker_transport_options={
            "socket_timeout": 5,
            "socket_connect_timeout": 3,
            "socket_keepalive": True,
            **url.options,
            "priority_steps": [0],
            "global_keyprefix": KEY_PREFIX,
            # Recovery rests on leases in SQL, so Redis need keep no copy of a message in hand.
            "ack_emulation": False,
            "fanout_patterns": False,  # see the transport
        },
        broker_use_ssl=url.tls,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,  # such as READONLY, after a failover
        accept_content=["json"],
        task_serializer="json",
        task_ignore_result=True,
        # Together, these keep a busy worker from holding a task that an idle one could run.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_enable_prefetch_count_reduction=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_send_task_events=True,
        worker_proc_alive_timeout=60,
        worker_lost_wait=1,
        # Celery's stand-in for stdout has no file number, which users' child processes need.
        worker_redirect_stdouts=False,
    )
    return app


def forget_celery_variables() -> None:
    """Remove Celery's and Flower's environment variables, which would overrule our configuration.

    This is for a process that serves twoheads alone.
    """
    for name in list(os.environ):
        if name.startswith(("CELERY_", "FLOWER_")):
            del os.environ[name]
