"""The joint graph: members from pieces, joints, faces, storeys and plane frames."""
