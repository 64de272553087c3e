"""Many runs at once, on Dask, kept in a folder that can be resumed."""
