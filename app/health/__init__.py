"""Tells a monitor, a load balancer or Compose how the installation is doing."""
