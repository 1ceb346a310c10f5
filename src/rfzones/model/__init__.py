"""What a site is: frozen, validated values."""
