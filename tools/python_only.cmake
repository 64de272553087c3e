# Included after a message package's project(): leaves out the C++ bindings, which are most of the
# build. rclpy reaches DDS through the C type supports alone. colcon does not use this file.
find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
list(FILTER AMENT_EXTENSIONS_rosidl_generate_idl_interfaces EXCLUDE REGEX "_cpp:")

# Headers are most of what these files cost, so each library is compiled as one. The files of
# rosidl_generator_c cannot be joined: they repeat static names.
foreach(part generator_py typesupport_c typesupport_fastrtps_c typesupport_introspection_c)
  cmake_language(EVAL CODE "cmake_language(DEFER CALL set_target_properties
    ${PROJECT_NAME}__rosidl_${part} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)")
endforeach()
