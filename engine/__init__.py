"""Weekly planning of full truckloads."""
