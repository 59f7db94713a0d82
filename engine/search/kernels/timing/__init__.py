"""When a route's stops can be served, under the rules on windows and hours."""
